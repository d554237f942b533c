# Configures zizmor, the security linter that the suite `scripts` runs on the workflows.
rules:
  unpinned-uses:
    config:
      policies:
        actions/*: ref-pin # GitHub's own actions may be pinned by tag. Any other needs a commit hash.
