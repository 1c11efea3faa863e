import { resourceAt, resourceUsesOf } from '../../analysis/resources';
import type { Resource } from '../../bundle/model';
import { memoizeByObject, unique } from '../../collections';
import { limits } from '../../limits';
import { listJar, type JarListing } from '../../sources/jar';
import { hasPlaceholder } from '../../text/placeholders';
import { typoOf } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { textOf } from '../../xml/text';
import { childOf } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';

const listingOf = memoizeByObject((jar: Resource): JarListing => listJar(jar.readBytes(limits.jarBytes)));

/** A nested class may be named with a dot or a dollar sign. */
const dotted = (name: string): string => name.replace(/[/$]/g, '.');

const classesIn = memoizeByObject((jar: Resource): string[] =>
  listingOf(jar)
    .names.filter((name) => name.endsWith('.class'))
    .map((name) => name.slice(0, -'.class'.length).replaceAll('/', '.')),
);

/** A typo of the whole name, or the one class of that name in another package. */
function suggestClass(name: string, classes: readonly string[]): string | undefined {
  const simpleName = name.slice(name.lastIndexOf('.') + 1);
  const namesakes = classes.filter((each) => `.${each}`.endsWith(`.${simpleName}`));
  return typoOf(name, classes) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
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
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: "A JavaCallout's class that none of the bundle's jars holds.",
    why: "Apigee loads the class when it deploys the bundle, and refuses with JavaCalloutInstantiationFailed. The check reads only the jars' lists of files. It needs the named jar to be in the bundle, and every jar to be readable. A jar that is empty, is damaged or holds other archives is listed as unchecked if the class may be in it. The example shows the jar as its list of files.",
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
      const classes = unique(jars.flatMap(classesIn));
      if (classes.some((name) => dotted(name) === wanted)) continue;
      const unread = jars.filter((jar) => listingOf(jar).unchecked !== undefined);
      for (const jar of unread) {
        const { unchecked = '', isEmpty } = listingOf(jar);
        // An empty file stands in for a jar that the repository builds.
        if (!isEmpty || !bundle.build.makesJar(jar.name, text.value)) skip(jar.blank, unchecked);
      }
      if (unread.length > 0) continue;
      const suggestion = suggestClass(text.value, classes);
      report({
        file,
        range: text.sourceRange(),
        suggestion,
        value: text.value,
        message: `No jar of the bundle holds the class ${quote(text.value)}, so it will not deploy.${didYouMean(suggestion)}`,
      });
    }
  },
};
