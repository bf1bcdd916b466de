/** The bytes of a rule file or a table as text, in the encodings that editors save. */
import { isAscii, isUtf8 } from 'node:buffer';

/** Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some versions of `TextDecoder` get these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLE_BYTES = 4096;

/** Throws an `Error` that says why the bytes are not text. */
export function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  const text = order ? fromUtf16(bytes, order) : fromBytes(bytes);
  if (text.includes('\0')) throw notText();
  // DOS tools end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

function notText(): Error {
  return new Error('it is not a text file. Save it as plain text, in UTF-8.');
}

/** Rules are mostly ASCII, so with no byte-order mark UTF-16 still shows by a zero in every other byte. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (Math.max(...zeros) <= sample.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'little' : 'big';
}

function fromUtf16(bytes: Buffer, order: 'little' | 'big'): string {
  if (bytes.length % 2 !== 0) throw notText();
  return (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}

function fromBytes(bytes: Buffer): string {
  // Node keeps a long text that is read this way outside the heap.
  if (isAscii(bytes)) return bytes.toString('latin1');
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return text;
  if (bytes.includes(0)) throw notText();
  // Either reading of a file that mixes two encodings would silently change some of its names.
  if (/[\x80-\ufffc]/.test(text)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
    throw new Error(
      `line ${line} is not UTF-8, though other parts are. Retype its special characters, and save it as UTF-8.`,
    );
  }
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}
