extends:
  - recommended
telemetry: "off"
rules:
  # The project has chosen no licence, and the health checks take nothing that could be at fault.
  info-license: "off"
  operation-4xx-response: "off"
