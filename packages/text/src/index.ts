export { ByteNormalizer } from "./byte-normalizer";
export { TextChunkDecoder, decodeText, normalizeText } from "./decode";
export { looksBinary } from "./encoding";
export { extensionOf } from "./names";
