import { conditionSyntax } from './conditions/condition-syntax';
import { constantCondition } from './conditions/constant-condition';
import { sloppyCondition } from './conditions/sloppy-condition';
import { forbiddenPolicy } from './conventions/forbidden-policy';
import { namingConvention } from './conventions/naming-convention';
import { requiredPolicy } from './conventions/required-policy';
import { circularSharedFlow } from './endpoints/circular-shared-flow';
import { duplicateEndpoint } from './endpoints/duplicate-endpoint';
import { endpointStructure } from './endpoints/endpoint-structure';
import { inexactPolicyReference } from './endpoints/inexact-policy-reference';
import { misplacedPolicy } from './endpoints/misplaced-policy';
import { missingDefaultRoute } from './endpoints/missing-default-route';
import { missingPolicy } from './endpoints/missing-policy';
import { missingTarget } from './endpoints/missing-target';
import { repeatedStep } from './endpoints/repeated-step';
import { shadowedFlow } from './endpoints/shadowed-flow';
import { unreachableStep } from './endpoints/unreachable-step';
import { unusedTarget } from './endpoints/unused-target';
import { wrongMessage } from './endpoints/wrong-message';
import { ineffectiveDefaultRule } from './faults/ineffective-default-rule';
import { misplacedFaultRules } from './faults/misplaced-fault-rules';
import { overwrittenFaultReply } from './faults/overwritten-fault-reply';
import { shadowedFaultRule } from './faults/shadowed-fault-rule';
import { unhandledFault } from './faults/unhandled-fault';
import { unknownFaultName } from './faults/unknown-fault-name';
import { unquotedFaultName } from './faults/unquoted-fault-name';
import { unraisableFault } from './faults/unraisable-fault';
import { unverifiedFaultName } from './faults/unverified-fault-name';
import { bundleLayout } from './files/bundle-layout';
import { harmlessMistake } from './files/harmless-mistake';
import { inputLimit } from './files/input-limit';
import { missingClass } from './files/missing-class';
import { missingResource } from './files/missing-resource';
import { resourceSyntax } from './files/resource-syntax';
import { unusedResource } from './files/unused-resource';
import { unusedSuppression } from './files/unused-suppression';
import { xmlSyntax } from './files/xml-syntax';
import { attributeLimit } from './oauth/attribute-limit';
import { duplicateAttribute } from './oauth/duplicate-attribute';
import { emptyAttribute } from './oauth/empty-attribute';
import { hardcodedAccessToken } from './oauth/hardcoded-access-token';
import { missingAccessToken } from './oauth/missing-access-token';
import { policySchema } from './oauth/policy-schema';
import { reservedAttribute } from './oauth/reserved-attribute';
import { tokenFieldLookalike } from './oauth/token-field-lookalike';
import { cacheKeyMismatch } from './policies/cache-key-mismatch';
import { deploymentError } from './policies/deployment-error';
import { deprecatedAsync } from './policies/deprecated-async';
import { doubtfulValue } from './policies/doubtful-value';
import { duplicatePolicyName } from './policies/duplicate-policy-name';
import { ignoredElement } from './policies/ignored-element';
import { platformLimit } from './policies/platform-limit';
import { policyName } from './policies/policy-name';
import { unknownPolicyType } from './policies/unknown-policy-type';
import { unusedPolicy } from './policies/unused-policy';
import { wrongPlatform } from './policies/wrong-platform';
import { buildConfig } from './project/build-config';
import { environmentMismatch } from './project/environment-mismatch';
import type { Rule } from './rule';
import { scriptCompatibility } from './scripts/script-compatibility';
import { scriptMistake } from './scripts/script-mistake';
import { scriptSyntax } from './scripts/script-syntax';
import { scriptUndefinedName } from './scripts/script-undefined-name';
import { blockedPreflight } from './security/blocked-preflight';
import { callerControlledLimit } from './security/caller-controlled-limit';
import { grantTypeInQuery } from './security/grant-type-in-query';
import { hardcodedSecret } from './security/hardcoded-secret';
import { insecureTls } from './security/insecure-tls';
import { loadBalancer } from './security/load-balancer';
import { openCors } from './security/open-cors';
import { uncheckedAuthFailure } from './security/unchecked-auth-failure';
import { undistributedQuota } from './security/undistributed-quota';
import { unguardedRoute } from './security/unguarded-route';
import { unsafeCache } from './security/unsafe-cache';
import { brokenTemplate } from './variables/broken-template';
import { faultVariable } from './variables/fault-variable';
import { invalidJsonPayload } from './variables/invalid-json-payload';
import { messageHoldsText } from './variables/message-holds-text';
import { suspiciousRef } from './variables/suspicious-ref';
import { tokenVariable } from './variables/token-variable';
import { unescapedJsonText } from './variables/unescaped-json-text';
import { unknownVariable } from './variables/unknown-variable';
import { unsetVariable } from './variables/unset-variable';
import { variableOrder } from './variables/variable-order';

/** In running order. The last two stay last, since they read what the others left. */
export const rules: readonly Rule[] = [
  xmlSyntax,
  inputLimit,
  bundleLayout,
  missingResource,
  unusedResource,
  resourceSyntax,
  missingClass,
  policySchema,
  policyName,
  duplicatePolicyName,
  deploymentError,
  ignoredElement,
  doubtfulValue,
  unknownPolicyType,
  wrongPlatform,
  platformLimit,
  unusedPolicy,
  missingPolicy,
  inexactPolicyReference,
  misplacedPolicy,
  endpointStructure,
  duplicateEndpoint,
  missingTarget,
  unusedTarget,
  wrongMessage,
  circularSharedFlow,
  cacheKeyMismatch,
  deprecatedAsync,
  reservedAttribute,
  tokenFieldLookalike,
  missingAccessToken,
  hardcodedAccessToken,
  suspiciousRef,
  duplicateAttribute,
  emptyAttribute,
  attributeLimit,
  tokenVariable,
  unknownVariable,
  unsetVariable,
  variableOrder,
  messageHoldsText,
  brokenTemplate,
  invalidJsonPayload,
  unescapedJsonText,
  scriptSyntax,
  scriptCompatibility,
  scriptUndefinedName,
  scriptMistake,
  shadowedFlow,
  missingDefaultRoute,
  conditionSyntax,
  sloppyCondition,
  unknownFaultName,
  unverifiedFaultName,
  unquotedFaultName,
  faultVariable,
  shadowedFaultRule,
  constantCondition,
  unraisableFault,
  misplacedFaultRules,
  ineffectiveDefaultRule,
  overwrittenFaultReply,
  unreachableStep,
  unhandledFault,
  repeatedStep,
  uncheckedAuthFailure,
  unguardedRoute,
  hardcodedSecret,
  insecureTls,
  openCors,
  blockedPreflight,
  unsafeCache,
  undistributedQuota,
  callerControlledLimit,
  loadBalancer,
  grantTypeInQuery,
  buildConfig,
  environmentMismatch,
  requiredPolicy,
  forbiddenPolicy,
  namingConvention,
  harmlessMistake,
  unusedSuppression,
];
