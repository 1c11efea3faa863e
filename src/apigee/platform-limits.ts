/** From the limits page of Apigee X: those that are enforced, and that a bundle shows. */
export const COUNT_LIMITS = { proxy: 10, target: 1000, flows: 200 } as const;
