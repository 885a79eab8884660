export { ByteNormalizer } from "./byte-normalizer";
export { TextChunkDecoder, decodeText, normalizeText } from "./decode";
export { looksBinary } from "./encoding";
export { extensionOf } from "./names";
export { TIME_UNITS, parseQuantity, type Quantity } from "./quantity";
export { escapeXml } from "./xml";
