# Three replicas on one shared volume, behind nginx. Name your own image below, then:
#   kubectl create secret generic partshot --from-file=token=token.txt
#   kubectl apply -k docker
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/replicas.yaml
  - kubernetes/proxy.yaml
configMapGenerator:
  - name: partshot-proxy
    files: [nginx.conf]
images:
  - name: partshot
    newName: partshot
    newTag: latest
