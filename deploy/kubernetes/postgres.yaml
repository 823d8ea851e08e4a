apiVersion: v1
kind: Service
metadata:
  name: sweepcluster-db
spec:
  selector: {app: sweepcluster-db}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sweepcluster-db
spec:
  serviceName: sweepcluster-db
  replicas: 1
  selector:
    matchLabels: {app: sweepcluster-db}
  template:
    metadata:
      labels: {app: sweepcluster-db}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 999, fsGroup: 999, fsGroupChangePolicy: OnRootMismatch}
      containers:
        - name: postgres
          image: postgres:17
          # A worker holds up to six connections.
          args: [-c, max_connections=400, -c, max_wal_size=4GB]
          env:
            - {name: POSTGRES_USER, value: sweepcluster}
            # Not at the image's own data path, which differs between PostgreSQL 17 and 18.
            - {name: PGDATA, value: /data/cluster}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: sweepcluster, key: password}
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=sweepcluster]
            periodSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: shared-memory, mountPath: /dev/shm}
      volumes:
        - name: shared-memory
          emptyDir: {medium: Memory}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
