// A test that reaches no `expect`, such as one that loops over an empty list, fails.
beforeEach(() => expect.hasAssertions());
