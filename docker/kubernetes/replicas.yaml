apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: partshot-scenes
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi} # the default of --max-storage
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: partshot-replica
spec:
  serviceName: partshot-replica
  replicas: 3 # each has a Service below, and a line in nginx.conf
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: partshot-replica}
  template:
    metadata:
      labels: {app: partshot-replica}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # they would add PARTSHOT_* variables
      terminationGracePeriodSeconds: 30 # over --drain-timeout
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: partshot
          image: partshot
          imagePullPolicy: IfNotPresent
          env:
            - {name: PARTSHOT_TOKEN_FILE, value: /secret/token}
            - {name: PARTSHOT_IMPORT_MEMORY, value: 4G} # leaves the daemon half of the limit below
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
          livenessProbe:
            httpGet: {path: /health, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: scenes, mountPath: /data}
            - {name: scratch, mountPath: /tmp}
            - {name: secret, mountPath: /secret, readOnly: true}
      volumes:
        - {name: scenes, persistentVolumeClaim: {claimName: partshot-scenes}}
        - {name: scratch, emptyDir: {}}
        - {name: secret, secret: {secretName: partshot}}
---
apiVersion: v1
kind: Service
metadata:
  name: partshot-replica
spec:
  clusterIP: None
  selector: {app: partshot-replica}
  ports: [{name: http, port: 8080}]
---
# nginx looks its upstreams up once, so each replica needs an address that outlives its pod.
apiVersion: v1
kind: Service
metadata:
  name: partshot-1
spec:
  selector: {statefulset.kubernetes.io/pod-name: partshot-replica-0}
  ports: [{name: http, port: 8080}]
---
apiVersion: v1
kind: Service
metadata:
  name: partshot-2
spec:
  selector: {statefulset.kubernetes.io/pod-name: partshot-replica-1}
  ports: [{name: http, port: 8080}]
---
apiVersion: v1
kind: Service
metadata:
  name: partshot-3
spec:
  selector: {statefulset.kubernetes.io/pod-name: partshot-replica-2}
  ports: [{name: http, port: 8080}]
