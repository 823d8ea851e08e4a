# kubectl create secret generic sweepcluster --from-file=password=<(openssl rand -hex 24 | tr -d '\n')
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [postgres.yaml, workers.yaml]
images:
  # Build deploy/Dockerfile, push the image where the cluster can pull it, and name it here.
  - {name: sweepcluster, newName: sweepcluster, newTag: local}
