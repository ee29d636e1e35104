export interface KernelBinding {}
