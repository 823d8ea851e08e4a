apiVersion: apps/v1
kind: Deployment
metadata:
  name: sweepcluster-worker
spec:
  replicas: 4
  selector:
    matchLabels: {app: sweepcluster-worker}
  template:
    metadata:
      labels: {app: sweepcluster-worker}
    spec:
      automountServiceAccountToken: false
      # A worker gives the units in hand 20 s to finish after SIGTERM.
      terminationGracePeriodSeconds: 40
      securityContext: {runAsNonRoot: true}
      containers:
        - name: worker
          image: sweepcluster
          args: [worker, --threads, "4", --advertise, $(POD_IP), --port, "11111", --health-port, "8080"]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - {name: SWEEPCLUSTER_DB, value: "postgresql://sweepcluster@sweepcluster-db/sweepcluster"}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: sweepcluster, key: password}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 11112}
            - {name: health, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: health}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            timeoutSeconds: 5
          # No CPU limit: throttling would stall the heartbeat along with the computing threads.
          resources:
            requests: {cpu: "4", memory: 512Mi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
