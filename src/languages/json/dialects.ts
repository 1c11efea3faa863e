// What each tool's parser takes beyond JSON.

/** Each departure from JSON, and what to say where a parser refuses it. */
export const EXTENSIONS = {
  byteOrderMark: 'the file starts with a byte-order mark. Save it without one',
  comment: 'this is a comment',
  hashComment: 'this is a comment',
  finalComment: 'a comment follows the end of the document',
  controlCharacter: 'a string holds a line break or a tab',
  unknownEscape: 'this backslash starts no escape',
  singleQuotes: 'text needs double quotes',
  bareWord: 'text needs double quotes',
  otherSeparator: 'JSON separates with commas and colons',
  spareCommaInArray: 'this comma is one too many',
  spareCommaInObject: 'this comma is one too many',
  commaAfterNothing: 'this comma is one too many',
  missingComma: 'a comma is missing before this',
  colonCount: 'one colon should stand between the key and this',
} as const;

export type Extension = keyof typeof EXTENSIONS;

export interface Dialect {
  /** Who reads the file, for messages. */
  reader: string;
  accepts: readonly Extension[];
  /** Whether `[1,]` has a second item, which is null. */
  fillsGaps?: boolean;
  /** Whether the reader is known to fail on a file with nothing in it. */
  refusesEmpty?: boolean;
}

/** Gson's lenient mode. Its later versions refuse an unknown escape, but most versions of the plugin have 2.2.2. */
export const GSON: Dialect = {
  reader: "Maven's deploy plugin",
  accepts: [
    'byteOrderMark',
    'comment',
    'hashComment',
    'controlCharacter',
    'unknownEscape',
    'singleQuotes',
    'bareWord',
    'otherSeparator',
    'commaAfterNothing',
    'spareCommaInArray',
  ],
  fillsGaps: true,
  refusesEmpty: true,
};

export const JSON_SIMPLE: Dialect = {
  reader: "Maven's config plugin",
  accepts: [
    'controlCharacter',
    'unknownEscape',
    'spareCommaInArray',
    'spareCommaInObject',
    'commaAfterNothing',
    'missingComma',
    'colonCount',
  ],
  refusesEmpty: true,
};

/** Keys and values can still be told apart after these, so the rest of the file is read even where they are refused. */
export const UNAMBIGUOUS: readonly Extension[] = [
  'byteOrderMark',
  'comment',
  'finalComment',
  'controlCharacter',
  'spareCommaInArray',
  'spareCommaInObject',
];

/** Its parser is not published, so it gets the benefit of the doubt. */
export const CLOUD_CODE: Dialect = { reader: 'Cloud Code', accepts: UNAMBIGUOUS };
