"use strict";

const operations = document.getElementById("operations");

SwaggerUIBundle({
  domNode: operations,
  url: operations.dataset.schema,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
  deepLinking: true,
  validatorUrl: null,
});
