package simulator

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"cantus/internal/simulator/store"
)

// This file is the API gateway in front of the ISWC Database: key, rate limit and quota.

func gatewayError(status int, message string) reply {
	return jsonReply(status, struct {
		StatusCode int    `json:"statusCode"`
		Message    string `json:"message"`
	}{status, message})
}

func storageError(err error) reply { return gatewayError(http.StatusInternalServerError, err.Error()) }

func retryLater(status int, reason string, wait time.Duration) *reply {
	seconds := int((wait + time.Second - 1) / time.Second)
	rep := gatewayError(status, fmt.Sprintf("%s. Try again in %d seconds.", reason, seconds))
	rep.header.Set("Retry-After", strconv.Itoa(seconds))
	return &rep
}

// usage counts the requests that the gateway has let through.
type usage struct {
	Window []time.Time `json:"window"`
	Month  string      `json:"month"`
	Calls  int         `json:"calls"`
}

// admit counts a request, or returns the refusal.
func (u *usage) admit(now time.Time, o Options) *reply {
	now = now.UTC()
	u.Window = slices.DeleteFunc(u.Window, func(t time.Time) bool { return now.Sub(t) >= time.Minute })
	if month := now.Format("2006-01"); u.Month != month {
		u.Month, u.Calls = month, 0
	}
	if o.MonthlyQuota > 0 && u.Calls >= o.MonthlyQuota {
		renewal := time.Date(now.Year(), now.Month()+1, 1, 0, 0, 0, 0, time.UTC)
		return retryLater(http.StatusForbidden, "Out of call volume quota", renewal.Sub(now))
	}
	if limit := o.RequestsPerMinute; limit > 0 {
		if len(u.Window) >= limit {
			return retryLater(http.StatusTooManyRequests, "Rate limit is exceeded", u.Window[len(u.Window)-limit].Add(time.Minute).Sub(now))
		}
		u.Window = append(u.Window, now)
	}
	u.Calls++
	return nil
}

// admit returns the gateway's refusal, or nil. A search does not create the file
// of records, so until something does, its usage is counted in memory alone.
func (s *Simulator) admit(c *call, now time.Time, writes bool) *reply {
	if !accepts(s.options.Key, c.Header.Get("Ocp-Apim-Subscription-Key")) {
		return new(gatewayError(http.StatusUnauthorized, "Access denied: the subscription key is missing or invalid."))
	}
	if s.options.RequestsPerMinute <= 0 && s.options.MonthlyQuota <= 0 {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !writes && !s.records.Exists() {
		return s.usage.admit(now, s.options)
	}
	var refusal *reply
	err := s.records.Update(func(tx *store.Tx) error {
		if stored, ok := store.Get[usage](tx, "usage"); ok {
			s.usage = stored
		}
		refusal = s.usage.admit(now, s.options)
		store.Put(tx, "usage", s.usage)
		return nil
	})
	if err != nil {
		return new(storageError(err))
	}
	return refusal
}
