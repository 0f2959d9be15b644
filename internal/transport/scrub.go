package transport

// Scrub is [Client.Excerpt] for what a server said over something other than HTTP.
func Scrub(text string, secrets ...string) string {
	var c Client
	for _, secret := range secrets {
		c.Hide(secret)
	}
	return c.Excerpt(text)
}
