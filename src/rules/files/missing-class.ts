import { resourceAt, resourceUsesOf } from '../../analysis/resources';
import type { Resource } from '../../bundle/model';
import { perObject, unique } from '../../collections';
import { limits } from '../../limits';
import { listJar, type JarListing } from '../../sources/jar';
import { hasPlaceholder } from '../../text/placeholders';
import { closest } from '../../text/similar';
import { didYouMean, quote, shorten } from '../../text/words';
import { textOf } from '../../xml/text';
import { childOf } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const listingOf = perObject((jar: Resource): JarListing | undefined => {
  const bytes = jar.readBytes(limits.jarBytes);
  // An empty file stands in for what the build makes.
  return bytes?.length === 0 ? undefined : listJar(bytes);
});

/** A nested class may be named with a dot or a dollar sign. */
const dotted = (name: string): string => name.replace(/[/$]/g, '.');

function classesIn(jar: Resource): string[] | undefined {
  const listing = listingOf(jar);
  if (!listing || !('names' in listing)) return undefined;
  return listing.names
    .filter((name) => name.endsWith('.class'))
    .map((name) => name.slice(0, -'.class'.length).replaceAll('/', '.'));
}

const example = (className: string): Example => ({
  ...policyWith(
    'JavaCallout',
    'Make-Otp',
    `<ClassName>${className}</ClassName>`,
    '<ResourceURL>java://otp.jar</ResourceURL>',
  ),
  'resources/java/otp.jar': 'com/example/Otp.class',
});

export const missingClass: Rule = {
  id: 'missing-class',
  defaultLevel: 'error',
  coversIdlePolicies: true,
  docs: {
    summary: "A JavaCallout's class that none of the bundle's jars holds.",
    why: "Apigee loads the class when it deploys the bundle, and refuses with JavaCalloutInstantiationFailed. The check reads only the jars' lists of files. It needs the named jar to be in the bundle, and every jar to be readable. The example shows the jar as its list of files.",
    wrong: example('com.example.OTP'),
    right: example('com.example.Otp'),
  },
  check({ bundle, report, skip }) {
    for (const { file, element, url, type } of resourceUsesOf(bundle)) {
      const holder = type === 'java' && element.parent ? childOf(element.parent, 'ClassName') : undefined;
      const named = holder && resourceAt(bundle, url);
      if (!holder || !named) continue;
      const text = textOf(file.text, holder);
      if (text.value === '' || hasPlaceholder(text.value)) continue;
      const jars = unique([
        named,
        ...bundle.resources.filter((each) => each.type === 'java' && each.name.endsWith('.jar')),
      ]);
      const wanted = dotted(text.value);
      const undecided = jars.find((jar) => classesIn(jar)?.some((name) => dotted(name) === wanted) !== false);
      const listing = undecided && listingOf(undecided);
      if (undecided && listing && 'unchecked' in listing) skip(undecided.blank, listing.unchecked);
      if (undecided) continue;
      const classes = classesIn(named) ?? [];
      const simpleName = wanted.slice(wanted.lastIndexOf('.') + 1);
      const suggestion = closest(text.value, classes) ?? classes.find((name) => name.endsWith(`.${simpleName}`));
      report({
        file,
        range: text.sourceRange(),
        suggestion,
        message: `No jar of the bundle holds the class ${quote(text.value)}, so it will not deploy.${didYouMean(suggestion, `Correct the name, or rebuild ${shorten(named.name)}.`)}`,
      });
    }
  },
};
