// Finds the channels that have changed. They may be any slices, and may overlap: memory is compared
// with a shadow eight bytes at a time, and each such word links to the channels with bits in it.
import { CHANNEL_BYTES, LINK_BYTES, WORD_BYTES } from "./layout";
import { Channel, closeBucket, recordInBucket, writeRecord } from "./records";

@unmanaged
class Word {
  shadow: u64;
  address: i32;
  links: i32;
  linksEnd: i32;
}

@unmanaged
class Link {
  mask: u64;
  channel: i32;
}

let channels = 0;
let channelsEnd = 0;
let words = 0;
/** The words that hold clocks come first, and are all there is to compare after a quiet edge. */
let clockWordsEnd = 0;
let wordsEnd = 0;
let bucket: u64 = 1;
let bucketEnd: u64 = 0;
let sample: u32 = 0;

export function setChannel(
  at: i32,
  index: i32,
  address: i32,
  offset: i32,
  width: i32,
  last: i32,
): void {
  const channel = changetype<Channel>(at);
  channel.index = index;
  channel.address = address;
  channel.offset = offset;
  channel.width = width;
  channel.last = last;
}

export function setChannelExtremes(at: i32, extremes: i32): void {
  changetype<Channel>(at).extremes = extremes;
}

export function setWord(at: i32, address: i32, links: i32, linksEnd: i32): void {
  const word = changetype<Word>(at);
  word.address = address;
  word.links = links;
  word.linksEnd = linksEnd;
}

export function setLink(at: i32, channel: i32, fromBit: i32, bits: i32): void {
  changetype<Link>(at).mask = (u64.MAX_VALUE >>> u64(64 - bits)) << u64(fromBit);
  changetype<Link>(at).channel = channel;
}

export function setChannelTables(
  firstChannel: i32,
  channelCount: i32,
  firstWord: i32,
  clockWordCount: i32,
  wordCount: i32,
  bucketLength: u64,
): void {
  channels = firstChannel;
  channelsEnd = firstChannel + channelCount * CHANNEL_BYTES;
  words = firstWord;
  clockWordsEnd = firstWord + clockWordCount * WORD_BYTES;
  wordsEnd = firstWord + wordCount * WORD_BYTES;
  bucket = bucketLength;
  bucketEnd = 0;
}

export function recordEverything(now: u64): void {
  sample = 0;
  for (let at = words; at < wordsEnd; at += WORD_BYTES) {
    changetype<Word>(at).shadow = load<u64>(changetype<Word>(at).address);
  }
  for (let at = channels; at < channelsEnd; at += CHANNEL_BYTES) {
    const channel = changetype<Channel>(at);
    channel.sample = 0;
    channel.changes = 0;
    writeRecord(channel, now);
  }
}

export function recordChanges(now: u64, clocksOnly: bool): void {
  const end = clocksOnly ? clockWordsEnd : wordsEnd;
  if (bucket > 1 && now >= bucketEnd) {
    closeBuckets();
    bucketEnd = now - (now % bucket) + bucket;
  }
  sample++;
  for (let at = words; at < end; at += WORD_BYTES) {
    const word = changetype<Word>(at);
    const bits = load<u64>(word.address);
    const changed = bits ^ word.shadow;
    if (changed === 0) continue;
    word.shadow = bits;
    for (let link = word.links; link < word.linksEnd; link += LINK_BYTES) {
      if ((changetype<Link>(link).mask & changed) === 0) continue;
      const channel = changetype<Channel>(changetype<Link>(link).channel);
      if (channel.sample === sample) continue;
      channel.sample = sample;
      if (bucket === 1) writeRecord(channel, now);
      else recordInBucket(channel, now);
    }
  }
}

export function closeBuckets(): void {
  for (let at = channels; at < channelsEnd; at += CHANNEL_BYTES) {
    closeBucket(changetype<Channel>(at));
  }
}
