import { CassiopeiaError } from '../../protocol/failure';
import type { EngineServices, Handlers } from '../handlers';

const refuse = (): Promise<never> => Promise.reject(new CassiopeiaError('unsupported', 'This version moves no data.'));

export const transferHandlers: (services: EngineServices) => Handlers<'transfer'> = () => ({
  'transfer/export': refuse,
  'transfer/preview': refuse,
  'transfer/import': refuse,
  'transfer/copy': refuse,
});
