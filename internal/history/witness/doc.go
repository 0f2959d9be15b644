// Package witness keeps git operations and a team's mistakes from falsifying what
// was sent. State is one account of that, and git history is another.
//
// A [Store] notices that the working tree's state lacks what its own history
// holds, or that a database lacks what the files beside it hold. It can join two
// states that have diverged, and it finds the changes with
// which a stale branch would take back a colleague's apply.
package witness
