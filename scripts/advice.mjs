// Carries out a finding's advice, as a user of the JSON format would.

/** Its edits, or undefined where only a person can follow it. */
export const adviceOf = (finding) =>
  finding.edits ?? (finding.suggestion === undefined ? undefined : [{ ...finding, text: finding.suggestion }]);

export function follow(finding, source) {
  const text = source.replace(/^\ufeff/, '');
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
  const offsetOf = (line, column) => starts[line - 1] + column - 1;
  return adviceOf(finding).reduceRight(
    (rest, edit) =>
      rest.slice(0, offsetOf(edit.line, edit.column)) + edit.text + rest.slice(offsetOf(edit.endLine, edit.endColumn)),
    text,
  );
}

/** The findings that the file's bundle has once the advice is followed, and did not have before. */
export async function findingsBroughtBy({ lintText }, finding, text, options) {
  const lint = async (content) =>
    (await lintText(content, { ...options, filename: finding.file, wholeBundle: true })).findings;
  const keyOf = ({ file, rule, message }) => `${file} ${rule} ${message.replace(/\d+/g, '')}`;
  const known = (await lint(text)).map(keyOf);
  return (await lint(follow(finding, text))).filter((each) => {
    const index = known.indexOf(keyOf(each));
    if (index !== -1) known.splice(index, 1);
    return index === -1;
  });
}
