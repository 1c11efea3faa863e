import { memoizeByText } from '../collections';
import { FAULT_NAME, knownPrefixes } from './failure-variables';

// Families that Apigee defines, narrow enough that a host name or a permission such as `app.read` is not taken for one.
const FLOW_VARIABLE = new RegExp(
  `^(?:${[
    String.raw`(?:request|response|message)\.(?:(?:header|queryparam|formparam)\.\S+|content|verb|uri|path|querystring|status\.code)`,
    String.raw`(?:oauthv2(?:accesstoken|refreshtoken|authcode|client)|verifyapikey|jwt|propertyset)\.[\w-]+\.\S+`,
    String.raw`(?:accesstoken|private|flow|apigee)\.(?!com$)[\w.-]+`,
    String.raw`developer\.(?:email|id|app\.name|app\.id)`,
    String.raw`(?:apiproxy|apiproduct|environment|organization|fault)\.name`,
    String.raw`client\.ip|proxy\.(?:basepath|pathsuffix|client\.ip)|system\.(?:time|timestamp|uuid)`,
  ].join('|')})$`,
);

export function isFlowVariableName(text: string): boolean {
  return FLOW_VARIABLE.test(text);
}

/** Families whose second part is a policy's name, which may hold any word. */
export const namesPolicy = memoizeByText((prefix): boolean => {
  const name = prefix.toLowerCase();
  return (
    /^(?:oauthv2\w*|verifyapikey|lookupcache|responsecache|accessentity)$/.test(name) ||
    knownPrefixes().some((known) => known.toLowerCase() === name)
  );
});

/** Variables that never hold a line break, which a regex's dot would not match. */
export function isSingleLine(variable: string): boolean {
  return /^(?:fault\.name|proxy\..*|(?:request|response|message)\.(?:verb|path|uri|header\..*))$/.test(variable);
}

export function mayBeEmpty(variable: string): boolean {
  return variable !== FAULT_NAME;
}

export function isNumberVariable(variable: string): boolean {
  return /\.(?:status\.code|count|timestamp|port)$|^system\.time\./.test(variable);
}

export function isTextVariable(variable: string): boolean {
  return /^(?:request|response|message)\.(?:header|queryparam|formparam)\./.test(variable);
}
