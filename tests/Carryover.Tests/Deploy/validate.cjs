// Checks a JSON array of manifests against Kubernetes' schemas. They catch wrong types and missing fields, but not misspelt ones.
const manifests = JSON.parse(require("node:fs").readFileSync(process.argv[2], "utf8"));
for (const manifest of manifests) {
  const { apiVersion, kind, metadata } = manifest;
  try {
    new (require(`kubernetes-models/${apiVersion}/${kind}`)[kind])(manifest).validate();
  } catch (error) {
    console.error(`${kind} ${metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
