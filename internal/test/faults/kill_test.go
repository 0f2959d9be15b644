//go:build unix

package faults

import (
	"fmt"
	"os"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

// atEachPoint kills an apply at its first point, another at its second, and so
// on until one runs out of points. It returns how many were killed.
func atEachPoint(t *testing.T, database string, apply func(s *stage, point int) result) (points int) {
	for done := false; !done; {
		done = true // Also if the point is skipped, or filtered out.
		t.Run(strconv.Itoa(points+1), func(t *testing.T) {
			s := newStage(t, database)
			r := apply(s, points+1)
			require.Contains(t, []int{killed, 0}, r.code, r.output)
			s.finish()
			if r.code == killed {
				done, points = false, points+1
			}
		})
	}
	t.Logf("killed at %d points", points)
	return points
}

// leastPoints is before and after an intent and an outcome for each request.
func leastPoints() int { return 2 * 2 * len(eachWrite()) }

func TestKillAroundEachRequest(t *testing.T) {
	t.Parallel()
	onBothStores(t, func(t *testing.T, database string) {
		points := atEachPoint(t, database, func(s *stage, point int) result {
			p := s.applyWith(binary(s.t))
			s.handleWrites(func(n int, serve func()) {
				if point != 2*n-1 {
					serve()
				}
				if (point+1)/2 == n {
					p.kill()
				}
			})
			return p.alone()
		})
		require.Equal(t, 2*len(eachWrite()), points)
	})
}

func TestKillAroundEachStateWrite(t *testing.T) {
	t.Parallel()
	self, err := os.Executable()
	require.NoError(t, err)
	onBothStores(t, func(t *testing.T, database string) {
		points := atEachPoint(t, database, func(s *stage, point int) result {
			p := s.applyWith(self)
			p.Env = append(p.Env, fmt.Sprint(dieAtVariable, "=", point))
			return p.alone()
		})
		require.GreaterOrEqual(t, points, leastPoints())
	})
}

func TestKillAroundEachCommit(t *testing.T) {
	t.Parallel()
	points := atEachPoint(t, pgtest.URL(t), func(s *stage, point int) result {
		p := s.applyWith(binary(s.t))
		var passed atomic.Int64
		s.proxy.cuts.Store(new(func() bool {
			if passed.Add(1) != int64(point) {
				return false
			}
			p.kill()
			return true
		}))
		return p.alone()
	})
	require.GreaterOrEqual(t, points, leastPoints())
}
