/** What the kernel says about itself. */
import { version } from '../package.js';
import { protocolVersion } from '../wire/message.js';

export const kernelInfo = {
  status: 'ok',
  protocol_version: protocolVersion,
  implementation: 'eventcalc',
  implementation_version: version,
  language_info: {
    name: 'prolog',
    version: 's(CASP)',
    mimetype: 'text/x-prolog',
    file_extension: '.pl',
    pygments_lexer: 'prolog',
    // JupyterLab looks for the name, which our extension gives, and then for the type. It ships no Prolog mode, and Oz
    // reads both comment styles, quoted atoms and `#=` as this language does.
    codemirror_mode: { name: 'eventcalc', mime: 'text/x-oz' },
  },
  banner: `eventcalc ${version}: Event Calculus and s(CASP). Ask with "?- goal." and see "#help." for the rest.`,
  help_links: [],
  debugger: false,
  supported_features: [],
};
