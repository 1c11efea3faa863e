import { Parser } from 'acorn';
import { hasPlaceholder } from '../../text/placeholders';

/** Why no JavaScript engine reads the regex. acorn is asked, so that every version of Node.js gives the same answer. */
export function regexProblemIn(pattern: string): string | undefined {
  // What a build fills in is not known.
  if (hasPlaceholder(pattern)) return undefined;
  const problem = problemIn(pattern);
  // Rhino takes {2} as plain text where it has nothing to repeat.
  return problem === 'Nothing to repeat'
    ? problemIn(pattern.replace(/\\.|\{/g, (each) => (each === '{' ? '\\{' : each)))
    : problem;
}

function problemIn(pattern: string): string | undefined {
  try {
    Parser.parseExpressionAt(`/${pattern}/`, 0, { ecmaVersion: 2018 });
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return /\/: ([^/]+) \(\d+:\d+\)$/.exec(error.message)?.[1];
  }
}
