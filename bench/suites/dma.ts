export { measureDma as default } from '../../dist/measure/dma';
