/** Elimination and simplex can take very long. They report their work here, and `charge` may throw to end them. */
export const meter: { charge: (steps: number) => void } = { charge: () => undefined };
