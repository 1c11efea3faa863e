import { running } from './flows.mjs';
import { bundle, policy, policyWith, preFlow, proxy, step } from './xml.mjs';

/** A proxy that runs one policy, beside files named from `resources/`. */
export const withResources = (type, body, resources) => ({
  ...running(policyWith(type, body)),
  ...Object.fromEntries(Object.entries(resources).map(([name, content]) => [`apiproxy/resources/${name}`, content])),
});

export const withJars = (className, jars, named = 'a.jar') =>
  withResources('JavaCallout', `<ClassName>${className}</ClassName><ResourceURL>java://${named}</ResourceURL>`, jars);

/** A proxy that runs the Javascript policy "Js" with this ResourceURL, beside further files. */
export const runningUrl = (url, files = {}) => ({
  ...running(policyWith('Javascript', `<ResourceURL>${url}</ResourceURL>`, 'Js')),
  ...files,
});

export const SCRIPT = 'apiproxy/resources/jsc/a.js';
export const withScript = (content) => runningUrl('jsc://a.js', { [SCRIPT]: content });

/** A proxy that runs the code as main.js. An include without text is named by the policy, but absent. */
export function program(code, { includes = {}, others = {}, attributes = '', steps = [step('JS')] } = {}) {
  const urls = Object.keys(includes).map((name) => `<IncludeURL>jsc://${name}</IncludeURL>`);
  const files = Object.entries({ ...includes, ...others, 'main.js': code }).filter(([, text]) => text !== undefined);
  return {
    ...bundle({
      policies: [policy('Javascript', 'JS', attributes, `${urls.join('')}<ResourceURL>jsc://main.js</ResourceURL>`)],
      proxy: proxy(preFlow(...steps)),
    }),
    ...Object.fromEntries(files.map(([name, text]) => [`apiproxy/resources/jsc/${name}`, text])),
  };
}
