export interface DmaBinding {}
