// Package contract shows what Cantus would send to the ISWC Database, without
// sending it, and holds that against CISAC's own definition of the API.
//
// It drives the real provider, so that it cannot fall out of step with it.
package contract
