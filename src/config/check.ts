import { validateConfig } from '#validators';
import type { ErrorObject } from 'ajv';
import { UsageError } from '../errors';
import { closest } from '../text/similar';
import { didYouMean, list, quote, shorten } from '../text/words';
import type { Config } from '../types';
import { readConventions } from './conventions';

/** Throws a message that names `source`, the key and the likely fix. */
export function checkConfig(data: unknown, source: string): Config {
  if (validateConfig(data)) {
    try {
      readConventions(data as Config);
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`${source}: ${error.message}`) : error;
    }
    return data as Config;
  }
  const mistakes = (validateConfig.errors ?? []).filter(
    ({ keyword }) => keyword !== 'if' && keyword !== 'propertyNames',
  );
  throw new UsageError(`${source}: ${mistakes.slice(0, 5).map(describeMistake).join(' ')}`);
}

function guessAmong(value: unknown, allowed: string[]): string | undefined {
  if (typeof value !== 'string') return undefined;
  return closest(value, allowed) ?? allowed.find((candidate) => value.length > 2 && candidate.startsWith(value));
}

export function describeMistake({
  keyword,
  instancePath,
  params,
  propertyName,
  data,
  parentSchema,
  message,
}: ErrorObject): string {
  const path = instancePath.slice(1).replaceAll('/', '.');
  const subject = path === '' ? 'the top level' : quote(path);
  const allowed = (params.allowedValues ?? Object.keys((parentSchema?.properties ?? {}) as object)) as string[];
  if (propertyName !== undefined) {
    return `there is no rule ${quote(propertyName)}.${didYouMean(guessAmong(propertyName, allowed), 'Run "policy-lint rules" for the list.')}`;
  }
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    const known = `The keys are ${list(allowed.filter((name) => name !== '$schema').map(quote))}.`;
    return `unknown key ${quote(path === '' ? key : `${path}.${key}`)}.${didYouMean(guessAmong(key, allowed), known)}`;
  }
  if (keyword === 'enum') {
    return `${subject} must be ${list(allowed.map(quote), 'or')}, not ${shorten(JSON.stringify(data))}.${didYouMean(guessAmong(data, allowed))}`;
  }
  if (keyword === 'required') return `${subject} needs the key ${quote(String(params.missingProperty))}.`;
  if (keyword === 'type') return `${subject} must be ${params.type === 'string' ? 'a' : 'an'} ${String(params.type)}.`;
  if (keyword === 'pattern' && path.startsWith('openRoutes'))
    return `${subject} must be a verb or *, and a path, such as "GET /shop/ping".`;
  return `${subject} ${keyword === 'pattern' ? 'must not be empty' : (message ?? 'is not valid')}.`;
}
