# For scraping only: members find each other through Redis.
apiVersion: v1
kind: Service
metadata:
  {{- include "carryover.metadata" (list . "silo") | nindent 2 }}
spec:
  clusterIP: None
  selector:
    {{- include "carryover.selector" (list . "silo") | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
