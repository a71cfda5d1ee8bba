apiVersion: v2
name: carryover
description: Staffing plans and experiments on a cluster of Orleans silos behind an HTTP gateway
type: application
version: 0.1.0
appVersion: "0.1.0"
# The gateway's preStop hook uses the sleep action.
kubeVersion: ">=1.30.0-0"
