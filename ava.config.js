// The tests that need nothing but Node. The others are in test/end-to-end.config.js.
export default {
  files: ['test/**/*.test.js', '!test/jupyter/**', '!test/install/**'],
  timeout: '3m',
};
