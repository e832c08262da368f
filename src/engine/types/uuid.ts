const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The canonical spelling, in lower case, of a text that is a uuid. */
export const canonicalUuid = (text: string): string | undefined => (UUID.test(text) ? text.toLowerCase() : undefined);

/** Whether a canonical uuid is of version 1, as a timeuuid must be. */
export const isTimeUuid = (uuid: string): boolean => uuid[14] === '1';

export function uuidText(bytes: Buffer, start = 0): string {
  const hex = bytes.toString('hex', start, start + 16);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

export const uuidBytes = (uuid: string): Buffer => Buffer.from(uuid.replaceAll('-', ''), 'hex');
