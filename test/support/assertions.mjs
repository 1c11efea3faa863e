// A test that reaches no `expect`, such as one that loops over an empty list, fails.
// The server's tests may instead wait for a message, which throws if it never comes.
beforeEach(() => {
  if (!/[\\/]test[\\/]server[\\/]/.test(expect.getState().testPath)) expect.hasAssertions();
});
