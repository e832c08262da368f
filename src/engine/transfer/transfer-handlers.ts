import type { EngineServices, Handlers } from '../handlers';

export const transferHandlers: (services: EngineServices) => Handlers<'transfer'> = () => ({});
