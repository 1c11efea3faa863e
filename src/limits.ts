const MEBIBYTE = 1024 * 1024;

/** Input past any of these gives one `input-limit` finding. */
export const limits = {
  fileBytes: 5 * MEBIBYTE,
  xmlDepth: 100,
  // Below 65,535, where libxml2 stops counting lines: schema errors are located by line.
  xmlNodes: 60_000,
  xmlAttributes: 1000,
  xmlNameLength: 1000,
  conditionLength: 50_000,
  conditionTextPerFile: 1_000_000,
  conditionDepth: 100,
  // A longer value is not held to a pattern, since no value that has one comes near this.
  checkedValueLength: 2000,
  // Past these a file is listed as unchecked, since it may well be valid.
  scriptLength: MEBIBYTE,
  templateFileLength: MEBIBYTE,
  patternWeightPerFile: 100_000,
  specLength: MEBIBYTE,
  // Line ends, colons, commas and brackets, on which the parser's memory depends.
  yamlMarks: 100_000,
  // What a YAML file's aliases may expand to.
  yamlNodes: 1_000_000,
  jsonDepth: 200,
  // For one XPath of a config.json, and for all of them together.
  xpathSteps: 1_000_000,
  xpathStepsPerFile: 10_000_000,
  // The search for what a build supplies or replaces.
  repositoryFolders: 20_000,
  buildFiles: 3000,
  buildFileBytes: MEBIBYTE / 4,
  // Apigee X takes no larger resource.
  jarBytes: 15 * MEBIBYTE,
  zipEntries: 10_000,
  zipBytes: 100 * MEBIBYTE,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MEBIBYTE} MiB`;
}
