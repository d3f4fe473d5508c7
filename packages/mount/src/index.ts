export { type Chain, chain, chain as default, type Handler } from './chain.ts';
export { type FastifyHook, fastifyHook } from './fastify-hook.ts';
