# kubernetes.yaml with sign-in, and the team's library in PostgreSQL:
#   kubectl create secret generic srgm --from-file=users.txt --from-literal=database-password=...
#   kubectl apply -k deploy
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [kubernetes.yaml, kubernetes-database.yaml]
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: srgm
      spec:
        template:
          spec:
            securityContext: { fsGroup: 10001 }
            containers:
              - name: dashboard
                env:
                  - { name: SRGM_USERS, value: /run/srgm/users.txt }
                  - { name: SRGM_LIBRARY, value: "postgresql://srgm@srgm-database/srgm" }
                  - name: PGPASSWORD
                    valueFrom:
                      secretKeyRef: { name: srgm, key: database-password }
                volumeMounts:
                  - { name: users, mountPath: /run/srgm, readOnly: true }
            volumes:
              - name: users
                secret:
                  secretName: srgm
                  defaultMode: 0440
                  items: [{ key: users.txt, path: users.txt }]
