export { ByteNormalizer } from "./byte-normalizer";
export { TextChunkDecoder, decodeText, normalizeText } from "./decode";
export { looksBinary } from "./encoding";
export { extensionOf } from "./names";
export { TIME_UNITS, parseQuantity, type Quantity } from "./quantity";
export { escapeXml } from "./xml";
export { applyEdits, editsBetween, mapCaret, mapOffset, type TextEdit } from "./edits";
export { mergeTexts, type MergedText } from "./merge";
export { plainText, rewriteText, type Rewritten } from "./rewrite";
