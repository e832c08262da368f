export { decodePage, decodeValue } from './wire-decoding';
export { encodeValue } from './wire-encoding';
