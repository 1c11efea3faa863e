import { isTemplated, nameRangeOf, select, valueAt, type XmlNode } from '../../analysis/structure/nodes';
import { documentsOf } from '../../bundle/documents';
import { element, proxy, routeTo, target } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const messages = {
  secondFallback: 'A load balancer has one fallback server at most. Remove <IsFallback> here or above.',
  onlyFallback:
    'A fallback server is used when the others fail, and there are no others. Remove <IsFallback>, or add a server.',
  loneServer:
    'After this many failures the only server is taken out, and every request fails until it is put back. Set this to 0, or add a <HealthMonitor>.',
};

const example = (failures: number): Example => ({
  ...target('orders', element('LoadBalancer', '<Server name="orders-1"/>', `<MaxFailures>${failures}</MaxFailures>`)),
  ...proxy(routeTo('orders')),
});

export const loadBalancer: Rule = {
  id: 'load-balancer',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A load balancer or health monitor that cannot do its job.',
    why: 'No server, one server twice, two fallbacks, a monitor that can take no server out, and a lone server with MaxFailures all show only when a backend fails.',
    wrong: example(5),
    right: example(0),
  },
  check(context) {
    reportDefects(this.id, context);
    for (const { file, root } of documentsOf(context.bundle)) {
      const report = (node: XmlNode, message: string): void =>
        context.report({ file, range: nameRangeOf(node), message });
      const having = (start: XmlNode, path: string, value: RegExp): XmlNode[] =>
        select(start, path).filter((node) => value.test(valueAt(file.text, node)));
      for (const balancer of select({ element: root }, 'HTTPTargetConnection/LoadBalancer')) {
        const isLone = select(balancer, 'Server').length === 1 && !isTemplated(file.text, balancer.element);
        const [fallback, second] = having(balancer, 'Server/IsFallback', /^true$/);
        const [limit] = having(balancer, 'MaxFailures', /^0*[1-9]\d*$/);
        if (second) report(second, messages.secondFallback);
        else if (fallback && isLone) report(fallback, messages.onlyFallback);
        if (limit && isLone && having(balancer, '../HealthMonitor/IsEnabled', /^(?!false$)/).length === 0)
          report(limit, messages.loneServer);
      }
    }
  },
};
