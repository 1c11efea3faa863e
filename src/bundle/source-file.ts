import type { Violation } from '../schema/validate';
import type { DecodedText } from '../sources/decode';
import type { Origin } from '../sources/file-tree';
import type { Place } from '../sources/layout';
import type { ParsedXml } from '../xml/parse';

/** A file that is not XML has no roots. */
export interface SourceFile extends DecodedText, ParsedXml {
  path: string;
  place: Place | undefined;
  origin: Origin;
  /** True when the file's findings are shown. Other files are read only as context for those. */
  selected: boolean;
  /** What libxml2 found against the file's XSD. Filled in for selected files before the rules run. */
  violations?: Violation[];
}
