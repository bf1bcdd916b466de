// The tests that need Python, a browser or the package registry. They are heavy, so they run one at a time.
export default {
  files: ['test/jupyter/*.test.js', 'test/install/*.test.js'],
  serial: true,
  workerThreads: false,
  timeout: '10m',
};
