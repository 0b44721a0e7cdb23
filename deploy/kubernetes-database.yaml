# One PostgreSQL server for the team's library. With a managed one, drop this from kustomization.yaml.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: srgm-database
spec:
  serviceName: srgm-database
  selector:
    matchLabels: { app: srgm-database }
  template:
    metadata:
      labels: { app: srgm-database }
    spec:
      automountServiceAccountToken: false
      # 70 is the image's user postgres.
      securityContext: { runAsNonRoot: true, runAsUser: 70, runAsGroup: 70, fsGroup: 70 }
      containers:
        - name: database
          image: postgres:17-alpine
          env:
            - { name: POSTGRES_USER, value: srgm }
            - { name: PGDATA, value: /var/lib/postgresql/data/library }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: srgm, key: database-password }
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=srgm]
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 5Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: srgm-database
spec:
  clusterIP: None
  selector: { app: srgm-database }
  ports:
    - port: 5432
