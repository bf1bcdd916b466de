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
    // JupyterLab ships no Prolog mode. Oz reads both comment styles, quoted atoms and `#=` as this language does.
    codemirror_mode: 'oz',
  },
  banner: `eventcalc ${version}: Event Calculus and s(CASP). Ask with "?- goal." and see "#help." for the rest.`,
  help_links: [],
  debugger: false,
  supported_features: [],
};
