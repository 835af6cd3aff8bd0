package main

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

func setCommand() *cobra.Command {
	var edit []form.Edit
	command := &cobra.Command{
		Use:   "set ARCHIVE ENTRY PATH=VALUE...",
		Short: "Change the fields of an object or a table",
		Long: `Change the fields of an object or a table, by the paths that "fields" shows.

A value is a number as it is stored, an asset's name or ID, or the name of an event or a choice.
An angle may be given in degrees, as yaw=90deg, and one flag by its name, as visibility.visible=no.

Lists, such as the links, are changed in the same way, in the order given:

  link=add         a new one at the end, which is then link[last]
  link[2]=remove
  link[2]=repeat   a copy after it
  link[2]=move:0`,
		Example: "  rummage-cli set island.HIP door_button link=add 'link[last].event_received=Press' \\\n" +
			"    'link[last].event_sent=Play' 'link[last].target=door_sfx'",
		Args: cobra.MatchAll(cobra.MinimumNArgs(3), func(_ *cobra.Command, args []string) error {
			for _, word := range args[2:] {
				path, value, found := strings.Cut(word, "=")
				if !found {
					return fmt.Errorf(`"%s" is not PATH=VALUE`, word)
				}
				edit = append(edit, form.Edit{Path: path, Value: value})
			}
			return nil
		}),
	}
	return edits(command, func(_ context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		if f, err := content.Fields(e.view, entry); err == nil { // or else the edit says why not
			for at := range edit {
				edit[at] = ofList(f, edit[at])
			}
		}
		if err := content.EditFields(e.draft, e.view, []*archive.Entry{entry}, edit); err != nil {
			return err
		}
		e.did("Changed %s", asset.Label(e.draft.Contents, entry))
		d := compare.Difference{Old: entry, New: e.draft.Entry(entry.Key), What: []string{compare.Bytes}}
		for _, field := range changedFields(e.view, e.draft, d) {
			e.did("  %s", field.sentence())
		}
		return nil
	})
}

var listWord = regexp.MustCompile(`^(\w+)(?:=add|\[(\d{1,9})\]=(remove|repeat|move:(\d{1,9})))$`)

// ofList reads an assignment that changes a list, and leaves any other as it is.
func ofList(f *form.Form, assignment form.Edit) form.Edit {
	match := listWord.FindStringSubmatch(assignment.Path + "=" + assignment.Value)
	if match == nil || f.List(match[1]) == nil {
		return assignment
	}
	verb, _, _ := strings.Cut(match[3], ":")
	verbs := map[string]form.Verb{"": form.Add, "remove": form.Remove, "repeat": form.Repeat, "move": form.Move}
	edit := form.Edit{Verb: verbs[verb], Path: match[1]}
	edit.Item, _ = strconv.Atoi(match[2]) // 0 where the verb has none
	edit.To, _ = strconv.Atoi(match[4])
	return edit
}
