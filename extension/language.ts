/** Registers the editor mode, for cells, `.pl` files and fenced code in Markdown. */
import type { Import, LanguageRegistry, Plugin } from './jupyterlab.js';
import { mode } from './mode.js';

export async function languagePlugin(load: Import): Promise<Plugin<LanguageRegistry>> {
  const { LanguageSupport, StreamLanguage } = await load('@codemirror/language');
  const { IEditorLanguageRegistry } = await load('@jupyterlab/codemirror');
  return {
    id: 'eventcalc:language',
    description: 'Colours Event Calculus rules, directives and sentences.',
    autoStart: true,
    requires: [IEditorLanguageRegistry],
    activate(_, languages) {
      languages.addLanguage({
        name: 'eventcalc',
        displayName: 'Event Calculus',
        alias: ['prolog'],
        mime: 'text/x-eventcalc',
        extensions: ['pl'],
        support: new LanguageSupport(StreamLanguage.define(mode)),
      });
      // A file gets the first language that has its extension, and Perl comes with JupyterLab.
      const perl = languages.findByName('Perl');
      if (perl) perl.extensions = perl.extensions?.filter((extension) => extension !== 'pl');
    },
  };
}
