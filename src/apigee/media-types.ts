/** The media types that proxies mostly send. A type that is a typo away from one is taken for a typo. */
export const COMMON_MEDIA_TYPES: readonly string[] = [
  'application/json',
  'application/xml',
  'application/x-www-form-urlencoded',
  'application/soap+xml',
  'application/problem+json',
  'application/fhir+json',
  'application/octet-stream',
  'application/javascript',
  'multipart/form-data',
  'text/plain',
  'text/html',
  'text/xml',
  'text/event-stream',
];

/** Real types that are as near as a typo. */
export const NEIGHBOURING_MEDIA_TYPES =
  /^(?:application\/(?:jose|jwt|bson|json[lp5]|ion|x-(?:json|xml|javascript)|ndjson|(?:ya?|x?ht|[a-z]x|[kgs])ml|xsl|sql|ecmascript)|text\/(?:ya?ml|x-?html|[sv]g?ml|xsl))$/;
