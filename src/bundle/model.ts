// The typed model that analyses and rules read. It uses Apigee's own terms, and keeps Apigee's order.
import type { ParsedCondition } from '../languages/condition/ast';
import type { MappedText } from '../xml/text';
import type { XmlAttribute, XmlElement } from '../xml/tree';
import { Build } from './build';
import type { External } from './external';
import { Project } from './project/project';
import type { SourceFile } from './source-file';

export type { SourceFile };

export interface Policy {
  file: SourceFile;
  element: XmlElement;
  type: string;
  nameAttribute: XmlAttribute | undefined;
  /** The name attribute, or the file's name when that is missing. */
  name: string;
  /** Undefined when a placeholder or a malformed value leaves it open. */
  enabled: boolean | undefined;
  continueOnError: boolean | undefined;
}

/** A file of the bundle that is not Apigee's XML: a resource, or a stray. */
export interface OtherFile {
  path: string;
  /** The path below the bundle's root. */
  innerPath: string;
  /** Reads the file on first use. It has a `problem` when it is too large, and no text when it cannot be read. */
  read: () => SourceFile;
  /** Undefined when the file is larger, or cannot be read. */
  readBytes: (maxBytes: number) => Buffer | undefined;
  /** For a finding about the file as a whole, which should not show its content. */
  blank: SourceFile;
}

/** A file in `resources/<type>/`, which a policy names as `<type>://<name>`. */
export interface Resource extends OtherFile {
  type: string;
  name: string;
}

/** When a Step or a Condition is evaluated. Shared flows and fragments may be used anywhere. */
export type Phase = 'flow' | 'fault' | 'post-client' | 'anywhere';

export interface Condition {
  owner: FlowFile;
  element: XmlElement;
  text: MappedText;
  parsed: ParsedCondition;
  phase: Phase;
}

/** What Steps, Flows, RouteRules and FaultRules share. */
export interface Conditional {
  owner: FlowFile;
  element: XmlElement;
  condition: Condition | undefined;
  /** The build may drop it or change its condition, or it has several Conditions. */
  uncertain: boolean;
}

/** How a Step's name relates to the bundle's policies; `undecidable` where the bundle does not hold enough to tell. */
export type Reference =
  { match: 'exact' | 'case' | 'file'; policy: Policy } | { match: 'none' | 'undecidable'; policy?: undefined };

export interface Step extends Conditional {
  reference: Reference;
  name: MappedText | undefined;
  phase: Phase;
}

/** A PreFlow, a conditional Flow, a PostFlow, an EventFlow or a PostClientFlow. */
export interface Flow extends Conditional {
  name: string;
  request: Step[];
  response: Step[];
}

export interface RouteRule extends Conditional {
  name: string;
  /** Where it leads. With none of these, no backend is called. */
  target: MappedText | undefined;
  integration: MappedText | undefined;
  url: MappedText | undefined;
}

/** A FaultRule or a DefaultFaultRule. */
export interface FaultRule extends Conditional {
  name: string;
  steps: Step[];
  alwaysEnforce: boolean;
}

/** A file that holds Steps: an endpoint, a shared flow, or a fragment of either. */
export interface FlowFile {
  kind: 'proxy' | 'target' | 'integration' | 'shared-flow' | 'fragment';
  file: SourceFile;
  name: string;
  /** `steps`, `conditions` and `allRules` hold all that the file has, in the order written, misplaced ones included. */
  steps: Step[];
  conditions: Condition[];
  allRules: FaultRule[];
  /** Non-empty FaultRules inside a Step, and DefaultFaultRules inside FaultRules. */
  misplaced: XmlElement[];
  /** The build adds to it, so there may be Steps and rules that we cannot see. */
  templated: boolean;
}

/** A ProxyEndpoint or a TargetEndpoint. Its parts are those that stand where Apigee looks for them. */
export interface Endpoint extends FlowFile {
  kind: 'proxy' | 'target';
  preFlow: Flow | undefined;
  /** The conditional Flows, of which the first that matches runs. */
  flows: Flow[];
  postFlow: Flow | undefined;
  routeRules: RouteRule[];
  faultRules: FaultRule[];
  defaultRule: FaultRule | undefined;
  eventFlow: Flow | undefined;
  postClientFlow: Flow | undefined;
}

/** A bundle, or one loose file with `root` undefined. */
export interface Bundle {
  root: string | undefined;
  /** The names by which a FlowCallout may call it; empty for a proxy. */
  sharedFlowNames: string[];
  files: SourceFile[];
  policies: Policy[];
  flowFiles: FlowFile[];
  /** The proxies and targets among the flow files. */
  endpoints: Endpoint[];
  targets: Endpoint[];
  resources: Resource[];
  /** Files that are neither Apigee's XML nor in a folder of `resources/`. */
  strays: OtherFile[];
  /** The Steps and Conditions of all the flow files. */
  steps: Step[];
  conditions: Condition[];
  hasPolicyFolder: boolean;
  /** Likely names of policies whose files we cannot read, and those that the build supplies. */
  unreadPolicyNames: string[];
  external: External;
  /** What the build supplies or replaces. */
  build: Build;
  /** The build and environment files round it. A loose file has none. */
  project: Project | undefined;

  /** Finds a shared flow among the bundles of the same run. */
  findSharedFlow: (name: string) => Bundle | undefined;
}
