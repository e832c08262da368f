export type TransferRequests = Record<never, never>;
