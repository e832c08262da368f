/** The shape of the protocol's `ServerConnection`, which this layer may not import. */
export interface ParsedServer {
  readonly kind: 'server';
  readonly hosts: readonly string[];
  readonly port: number;
  readonly tls?: {
    readonly certificateFile?: string;
    readonly keyFile?: string;
    readonly skipVerification?: boolean;
  };
  readonly username?: string;
  readonly password?: string;
  readonly dataCenter?: string;
  readonly cosmos?: boolean;
  readonly readOnly?: boolean;
}

export interface ParsedConnection {
  readonly connection: ParsedServer | { readonly kind: 'sample' };
  /** The settings that came with it, as SET takes them. They hold no secret. */
  readonly settings: Record<string, string>;
}

/** Its message is for users. It never repeats the text, any part of which may be a misplaced key. */
export class ConnectionTextError extends Error {
  override readonly name = 'ConnectionTextError';
}
