package sounds

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	"rummage/formats/wav"
)

// ffmpegFormats are the formats that hold their own sound. Playlists, which name other inputs, are left out.
const ffmpegFormats = "aac,ac3,adx,aiff,amr,ape,asf,ast,au,avi,bink,brstm,bfstm,caf,dts,eac3,flac,flv,matroska,mov," +
	"mp3,mpc,mpc8,mpeg,mpegts,ogg,smk,tak,tta,voc,w64,wav,wv,xa,xwma"

// maxComplaint is how much of ffmpeg's error output is kept.
const maxComplaint = 4096

// The files in ffmpeg's folder. It never sees a user's name for one.
const inputFile, outputFile, tagsFile = "input", "output", "tags"

// ffmpegDecode has a file decoded to a codec of WAV's, and gives it any loop that its tags name.
func ffmpegDecode(ctx context.Context, file *archive.Data, codec string) (*audio.Clip, error) {
	result, err := ffmpeg(ctx, file, "-format_whitelist", ffmpegFormats, "-i", inputFile,
		"-map_metadata", "0", "-map_metadata", "0:s:a:0", "-f", "ffmetadata", tagsFile,
		"-map", "0:a:0", "-map_metadata", "-1", "-c:a", codec, "-fs", strconv.Itoa(archive.MaxInMemory), "-f", "wav")
	if err != nil {
		return nil, err
	}
	if len(result.output) >= archive.MaxInMemory {
		return nil, fmt.Errorf("the sound decodes to over the limit of %d bytes", archive.MaxInMemory)
	}
	s, err := wav.Read(archive.FromBytes(result.output))
	if err != nil {
		return nil, err
	}
	if s.Frames == 0 {
		return nil, fmt.Errorf("ffmpeg could not convert it: %s", result.complaint.reason("it found no samples"))
	}
	clip, err := s.Decode(ctx)
	if err != nil {
		return nil, err
	}
	if fault := result.complaint.reason(""); fault != "" {
		clip.Notes = append(clip.Notes,
			fmt.Sprintf("The file is damaged, and ffmpeg took it as far as it could: %s.", fault))
	}
	sound.LoopFromTags(clip, string(result.tags))
	return clip, nil
}

// ffmpegEncode makes a file of a type that ffmpeg knows by that name, with any loop in its tags.
func ffmpegEncode(ctx context.Context, clip *audio.Clip, fileType string) ([]byte, error) {
	options := []string{
		"-f", "s16le", "-ar", strconv.Itoa(clip.Rate), "-ac", strconv.Itoa(clip.Channels), "-i", inputFile,
		"-bitexact", "-f", fileType,
	}
	if loop := clip.Loop; loop != nil {
		options = append(options, "-metadata", fmt.Sprint("LOOPSTART=", loop.Start),
			"-metadata", fmt.Sprint("LOOPLENGTH=", loop.End-loop.Start))
	}
	quality := map[string][]string{"ogg": {"-c:a", "libvorbis", "-q:a", "6"}, "mp3": {"-b:a", "192k"}}[fileType]
	result, err := ffmpeg(ctx, sound.FromClip(clip).Data, append(options, quality...)...)
	return result.output, err
}

type ffmpegResult struct {
	output, tags []byte
	complaint    firstBytes
}

// ffmpeg runs in a temporary folder. On a pipe it could neither seek in its input nor fill in its output's length.
func ffmpeg(ctx context.Context, input *archive.Data, options ...string) (result ffmpegResult, err error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return result, asset.ErrNeedsFFmpeg
	}
	if program, err = filepath.Abs(program); err != nil {
		return result, err
	}
	folder, err := os.MkdirTemp("", "rummage-ffmpeg-")
	if err != nil {
		return result, err
	}
	defer os.RemoveAll(folder)
	if err := writeFile(ctx, filepath.Join(folder, inputFile), input); err != nil {
		return result, err
	}
	always := []string{"-nostdin", "-v", "error", "-protocol_whitelist", "file"}
	command := exec.CommandContext(ctx, program, slices.Concat(always, options, []string{outputFile})...)
	hideConsole(command)
	command.Dir = folder
	command.Stderr = &result.complaint
	err = command.Run()
	if ctx.Err() != nil {
		return result, ctx.Err()
	}
	if err != nil {
		return result, fmt.Errorf("ffmpeg could not convert it: %s", result.complaint.reason(err.Error()))
	}
	result.tags, _ = os.ReadFile(filepath.Join(folder, tagsFile)) // only decoding writes it
	result.output, err = os.ReadFile(filepath.Join(folder, outputFile))
	return result, err
}

func writeFile(ctx context.Context, path string, data *archive.Data) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(archive.WriteTo(ctx, file, nil, archive.Copying(data)), file.Close())
}

// firstBytes is a writer that keeps the start of what it is given.
type firstBytes []byte

func (f *firstBytes) Write(p []byte) (int, error) {
	*f = append(*f, p[:min(len(p), maxComplaint-len(*f))]...)
	return len(p), nil
}

// reason is the last line, which sums up, without the input's name.
func (f firstBytes) reason(otherwise string) string {
	text := strings.TrimSpace(string(f))
	if text == "" {
		return otherwise
	}
	return strings.TrimPrefix(text[strings.LastIndexByte(text, '\n')+1:], inputFile+": ")
}

// orFFmpeg gives ffmpeg a try at a file that a decoder cannot follow, unless it is cut short or too long.
func orFFmpeg(file *archive.Data, f *sound.File) decodeFunc {
	return func(ctx context.Context) (*audio.Clip, error) {
		clip, cause := f.Decode(ctx)
		if !errors.Is(cause, sound.ErrUndecodable) {
			return clip, cause
		}
		clip, err := ffmpegDecode(ctx, file, "pcm_s16le")
		if err != nil {
			return nil, fmt.Errorf("%w; %w", cause, err)
		}
		return clip, nil
	}
}

// throughFFmpeg decodes a stream of a codec that is not ours, and keeps the loop in its file's own chunks.
func throughFFmpeg(file *archive.Data, s *sound.Stream) decodeFunc {
	return func(ctx context.Context) (*audio.Clip, error) {
		clip, err := ffmpegDecode(ctx, file, "pcm_s16le")
		if err != nil {
			return nil, err
		}
		clip.Loop = cutTo(s.Loop, clip.Frames())
		clip.Region = cutTo(s.Region, clip.Frames())
		clip.Notes = append(clip.Notes, s.Notes...)
		return clip, nil
	}
}
