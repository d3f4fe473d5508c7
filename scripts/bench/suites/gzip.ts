import { wholePage } from '../fixtures/compressors.ts';

export default [wholePage('JSON', 2), wholePage('HTML', 16, true), wholePage('JSON', 256)];
