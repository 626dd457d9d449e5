traits: [page-protection]
