rules:
  unpinned-uses:
    config:
      policies:
        actions/*: ref-pin # GitHub's own. Any other action must be pinned by its hash.
