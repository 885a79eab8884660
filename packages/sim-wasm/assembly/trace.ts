// Finds the traced values that have changed. Memory is compared eight bytes at a time with a
// shadow copy, and each such word links to the channels that have bits in it.
import { Channel, drainBuffer, openBuffer } from "./channel";
import { CHANNEL_BYTES, LINK_BYTES, WORD_BYTES } from "./layout";
import { closeBucket, recordInBucket, writeRecord } from "./records";
import { timebase } from "./timebase";
import { writeChange, writeTimestamp } from "./vcd";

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

export let tracing = false;
let observe = 0;
let channels = 0;
let channelsEnd = 0;
let words = 0;
/** The words that hold clocks come first, and are all there is to compare after a quiet edge. */
let clockWordsEnd = 0;
let wordsEnd = 0;
/** 0 for VCD text. */
let bucket: u64 = 0;
let bucketEnd: u64 = 0;
let sample: u32 = 0;
let started = false;
let clocksChanged = false;
let logicChanged = false;
let stamped: u64 = 0;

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

export function setChannelFormat(at: i32, mode: i32, detail: u64): void {
  changetype<Channel>(at).mode = mode;
  changetype<Channel>(at).detail = detail;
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

/** The first sample lists every channel. A `bucketLength` of 0 asks for VCD text. */
export function startTrace(
  probe: i32,
  buffer: i32,
  firstChannel: i32,
  channelCount: i32,
  firstWord: i32,
  clockWordCount: i32,
  wordCount: i32,
  bucketLength: u64,
): void {
  openBuffer(buffer);
  observe = probe;
  channels = firstChannel;
  channelsEnd = firstChannel + channelCount * CHANNEL_BYTES;
  words = firstWord;
  clockWordsEnd = firstWord + clockWordCount * WORD_BYTES;
  wordsEnd = firstWord + wordCount * WORD_BYTES;
  bucket = bucketLength;
  bucketEnd = 0;
  started = false;
  tracing = true;
  noteChange(true);
}

/** Ends the trace with the present instant, and hands over what remains. */
export function stopTrace(): void {
  sampleTrace();
  if (bucket === 0) stamp();
  else closeBuckets();
  tracing = false;
  drainBuffer();
}

export function noteChange(inLogic: bool): void {
  clocksChanged = true;
  if (inLogic) logicChanged = true;
}

export function sampleTrace(): void {
  if (!clocksChanged) return;
  if (logicChanged && observe !== 0) call_indirect<void>(observe);
  const end = logicChanged ? wordsEnd : clockWordsEnd;
  clocksChanged = false;
  logicChanged = false;
  const now = timebase().now;
  if (!started) {
    sampleAll(now);
    return;
  }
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
      if (bucket === 0) {
        stamp();
        writeChange(channel);
      } else if (bucket === 1) writeRecord(channel, now);
      else recordInBucket(channel, now);
    }
  }
}

function sampleAll(now: u64): void {
  started = true;
  sample = 0;
  for (let at = words; at < wordsEnd; at += WORD_BYTES) {
    changetype<Word>(at).shadow = load<u64>(changetype<Word>(at).address);
  }
  stamped = now;
  if (bucket === 0) writeTimestamp(now);
  for (let at = channels; at < channelsEnd; at += CHANNEL_BYTES) {
    const channel = changetype<Channel>(at);
    channel.sample = 0;
    channel.changes = 0;
    if (bucket === 0) writeChange(channel);
    else writeRecord(channel, now);
  }
}

function stamp(): void {
  if (stamped === timebase().now) return;
  stamped = timebase().now;
  writeTimestamp(stamped);
}

function closeBuckets(): void {
  for (let at = channels; at < channelsEnd; at += CHANNEL_BYTES) {
    closeBucket(changetype<Channel>(at));
  }
}
