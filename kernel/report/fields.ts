/** Reading the fields of a notebook, any of which may be missing or of the wrong type. */

/** The object's fields, or none if it is not an object. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** A notebook stores text either whole or as a list of lines. */
export function textOf(value: unknown): string {
  return [value]
    .flat()
    .filter((line) => typeof line === 'string')
    .join('');
}
