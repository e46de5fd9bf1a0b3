// Turns a text into the terms by which lessons and issues are compared.
// The index of lessons is saved on disk, so a change here needs a new number in its name.
import { fold } from '../../text/rank.js';
import { EVERYDAY_WORDS, STOP_WORDS } from './word-lists.js';

const LONGEST_READ = 10_000;
const LONGEST_WORD = 60;

const NOT_ASCII = /[\u0080-\uFFFF]/;
const NOT_IN_NAMES = /[^\p{L}\p{M}\p{N}_.-]+/gu;
const NAME = /[a-zA-Z\d\u0080-\uFFFF]+(?:[_.-]+[a-zA-Z\d\u0080-\uFFFF]+)*/g;
const WORD_BOUNDARY = /[_.-]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/;
const TOO_SHORT = /^(?:[\s\S]|\d\d)$/;

// Hiragana mostly spell grammar, as do these Chinese characters.
const PARTICLES = /[\p{sc=Hiragana}的了和是在把被也都]+/gu;
const HAN_OR_HANGUL = /\p{sc=Han}+|\p{sc=Hangul}+/gu;
const OTHER_UNSPACED = /[\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+/gu;
const MAY_BE_UNSPACED = /[\u0E00-\u17FF\u2E80-\uFFFF]/;

/** Applied in turn. "Rotates", "rotating" and "rotation" all end as "rotat". */
const ENDINGS: readonly (readonly [ending: RegExp, replacement: string])[] = [
  [/(?<=..[^su])s$/, ''],
  [/(?<=...)(?:ing|(?<!e)ed)$/, ''],
  [/ification$/, 'ify'],
  [/(?<=.{5})(?:(?:ic)?at(?:e|ion)?|ment)$|(?<=.{4})ature$|(?<=...[st])ion$|(?<=...)e$/, ''],
  [/(?<=..)y$/, 'i'],
  [/(?<=..)([a-z])\1$/, '$1'],
  [/(?<=...)и?(?:[ая]ми|[ая]х|[ое][вм]|[аеиоуыьюя]{1,2})$/, ''],
];

let everyday: Set<string> | undefined;
let segmenter: Intl.Segmenter | undefined;

/** In the order of the text, with repeats. `known` spares the work for names that earlier texts had. */
export function termsOf(text: string, known = new Map<string, string[]>()): string[] {
  const terms: string[] = [];
  let rest = text.slice(0, LONGEST_READ);
  if (NOT_ASCII.test(rest)) rest = rest.normalize('NFKC').replace(NOT_IN_NAMES, ' ');
  if (MAY_BE_UNSPACED.test(rest)) rest = takeUnspaced(rest, terms);
  for (const name of rest.match(NAME) ?? []) {
    const ofName = known.get(name) ?? termsOfName(name);
    known.set(name, ofName);
    for (const term of ofName) terms.push(term);
  }
  return terms;
}

/** Such a term turns up in work of any kind, so it says little about the subject. */
export function isEveryday(term: string): boolean {
  everyday ??= new Set(EVERYDAY_WORDS.map(stem));
  return everyday.has(term);
}

/** `refreshToken` and `refresh_token` both give "refresh", "token" and "refreshtoken". */
function termsOfName(name: string): string[] {
  const words = name.split(WORD_BOUNDARY).map(fold);
  const meant = words.filter((word) => !STOP_WORDS.has(word) && !TOO_SHORT.test(word));
  if (words.length > 1 && meant.length > 0) meant.push(words.join(''));
  return meant.filter((word) => word.length <= LONGEST_WORD).map(stem);
}

function stem(word: string): string {
  return ENDINGS.reduce((rest, [ending, replacement]) => rest.replace(ending, replacement), word);
}

/** Adds the terms of scripts that put no spaces between words, and gives back the rest of the text. */
function takeUnspaced(text: string, terms: string[]): string {
  const taking = (split: (run: string) => string[]) => (run: string) => {
    terms.push(...split(run));
    return ' ';
  };
  return text
    .replace(PARTICLES, ' ')
    .replace(HAN_OR_HANGUL, taking(pairsOf))
    .replace(OTHER_UNSPACED, taking(dictionaryWords));
}

/** A dictionary cuts technical words differently from one sentence to the next. Overlapping pairs always match. */
function pairsOf(run: string): string[] {
  const letters = Array.from(run);
  return letters.length === 1 ? letters : letters.slice(1).map((letter, index) => `${letters[index]}${letter}`);
}

function dictionaryWords(run: string): string[] {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  const words = Array.from(segmenter.segment(run), ({ segment }) => segment);
  return words.filter((word) => !STOP_WORDS.has(word) && !TOO_SHORT.test(word));
}
