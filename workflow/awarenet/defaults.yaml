# The settings that have no natural default in code. A study replaces an entry whole, in config/config.yaml.
models: [hong]
scenarios:
  Every owner uses the net always: {b: "max(b, ownership)"}
  80% net use: {b: "max(b, 0.8)"}
  Awareness campaign: {M: "min(M + 1, 5)"}
  80% net use and a campaign: {b: "max(b, 0.8)", M: "min(M + 1, 5)"}
