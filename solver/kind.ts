/** The kinds of term. The linear solver's numbers and slots are terms too, so it shares this with the syntax. */
export const enum Kind {
  Number,
  Struct,
  Var,
  Slot,
}
