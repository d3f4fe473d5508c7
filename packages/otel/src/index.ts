export {
  ServeHttpInstrumentation,
  type ServeHttpInstrumentationConfig,
} from './instrumentation.ts';
