apiVersion: apps/v1
kind: Deployment
metadata:
  name: partshot-proxy
spec:
  replicas: 2 # both hash a scene to the same replica
  selector:
    matchLabels: {app: partshot-proxy}
  template:
    metadata:
      labels: {app: partshot-proxy}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 101
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: nginx
          image: nginxinc/nginx-unprivileged:stable
          ports:
            - {name: http, containerPort: 8080}
          readinessProbe:
            tcpSocket: {port: http}
          resources:
            requests: {cpu: 100m, memory: 64Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: settings, mountPath: /etc/nginx/nginx.conf, subPath: nginx.conf}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: settings, configMap: {name: partshot-proxy}}
        - {name: scratch, emptyDir: {}}
---
# The address for clients, or for an Ingress.
apiVersion: v1
kind: Service
metadata:
  name: partshot
spec:
  selector: {app: partshot-proxy}
  ports: [{name: http, port: 80, targetPort: http}]
