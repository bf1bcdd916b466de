/** The texts of the files in `rules/`, by name. The build writes this module. */
export const RULE_FILES: Record<string, string>;
