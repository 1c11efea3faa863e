// What `explain` says of a policy type.
import { PLATFORM_NAMES } from '../analysis/platform';
import { failedVariablesOf, type Fault, type PolicyType } from '../apigee/faults';
import { TOLERATED_ATTRIBUTES } from '../apigee/inert-markup';
import { RESERVED_ATTRIBUTES, SET_INFO_FIELDS, STRICT_TYPE, TOKEN_VARIABLE_PREFIX } from '../apigee/token-fields';
import { rootDeclarations, shapeOf, type Declaration } from '../apigee/vocabulary';
import { table, wrapList } from './table';

const WIDTH = 100;

export function faultCells({ status, codes = [], unconfirmed }: Fault): string[] {
  return [String(status ?? '-'), codes.join(', ') + (unconfirmed ? ' (unconfirmed)' : '')];
}

function titledList(title: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [[`${title}:`, ...wrapList(items, WIDTH - 10)].join('\n  ')];
}

export function explainPolicyType(type: string, { faults, deploymentErrors, openEnded, source }: PolicyType): string[] {
  const declaration = rootDeclarations.get(type);
  const rows = faults.map((fault) => [fault.name, ...faultCells(fault)]);
  const flags = failedVariablesOf(type, '<policy>');
  const isOAuth = flags.includes('oauthV2.<policy>.failed');
  return [
    `${type} is a policy type. ${declaration?.summary ?? ''}\nPlatforms: ${platformsOf(declaration)}.`,
    ...(declaration ? elementsOf(declaration) : []),
    rows.length > 0
      ? table([['FAULT', 'STATUS', 'ERROR CODE'], ...rows], '  ').join('\n')
      : 'No run-time fault is documented.',
    ...(openEnded ? ['It may raise faults that are not listed here.'] : []),
    ...titledList('Variables set on failure', [
      ...flags,
      ...(isOAuth ? ['oauthV2.<policy>.fault.name', 'oauthV2.<policy>.fault.cause'] : []),
    ]),
    ...(type === STRICT_TYPE ? setOAuthV2InfoFacts() : []),
    ...titledList('Deployment errors, which no FaultRule sees', deploymentErrors),
    `Source: ${source}`,
  ];
}

function platformsOf(declaration: Declaration | undefined): string {
  if (declaration?.platform === 'x') return 'Apigee X and hybrid only';
  return declaration?.platform
    ? `Edge only${declaration.retired ? ', where it is retired' : ''}`
    : 'Edge, Apigee X and hybrid';
}

function elementsOf(root: Declaration): string[] {
  const { children, attributes } = shapeOf(root);
  const rows = [...children].map(([name, { summary = '', required, expected, platform }]) => {
    const marks = [(required || expected) && 'Required.', platform && `${PLATFORM_NAMES[platform]} only.`];
    return [name, [summary, ...marks].filter(Boolean).join(' ')];
  });
  const named = [...attributes.keys()].filter((name) => !TOLERATED_ATTRIBUTES.includes(name));
  return [table([['ELEMENT', 'MEANING'], ...rows], '  ').join('\n'), ...titledList('Attributes', named)];
}

function setOAuthV2InfoFacts(): string[] {
  return [
    ...titledList(`Variables set on success, under ${TOKEN_VARIABLE_PREFIX}.<policy>`, [
      ...SET_INFO_FIELDS,
      'and each custom attribute',
    ]),
    ...titledList('Reserved names, which it cannot change', RESERVED_ATTRIBUTES),
    'Licence class: Extensible. Using it can affect what your Apigee licence costs.',
  ];
}
