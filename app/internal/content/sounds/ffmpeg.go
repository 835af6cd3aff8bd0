package sounds

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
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

// ffmpegDecode gives the file to ffmpeg on its standard input, so that it never sees a name.
// The cache lets it seek there, and it may open nothing else.
func ffmpegDecode(ctx context.Context, file *archive.Data) (*audio.Clip, error) {
	decoded, err := ffmpeg(ctx, file,
		"-protocol_whitelist", "cache,pipe", "-format_whitelist", ffmpegFormats, "-read_ahead_limit", "-1", "-i", "cache:pipe:0",
		"-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_s16le", "-fs", strconv.Itoa(archive.MaxInMemory), "-f", "wav")
	if err != nil {
		return nil, err
	}
	if len(decoded) >= archive.MaxInMemory {
		return nil, fmt.Errorf("the sound decodes to over the limit of %d bytes", archive.MaxInMemory)
	}
	s, err := wav.Read(archive.FromBytes(decoded))
	if err != nil {
		return nil, err
	}
	return s.Decode(ctx)
}

// ffmpegEncode makes a file of a type that ffmpeg knows by that name: "ogg", "mp3" or "flac".
func ffmpegEncode(ctx context.Context, clip *audio.Clip, fileType string) ([]byte, error) {
	quality := map[string][]string{"ogg": {"-c:a", "libvorbis", "-q:a", "6"}, "mp3": {"-b:a", "192k"}}[fileType]
	return ffmpeg(ctx, sound.FromClip(clip).Data, slices.Concat([]string{
		"-protocol_whitelist", "pipe", "-f", "s16le", "-ar", strconv.Itoa(clip.Rate), "-ac", strconv.Itoa(clip.Channels),
		"-i", "pipe:0", "-bitexact", "-f", fileType,
	}, quality)...)
}

func ffmpeg(ctx context.Context, input *archive.Data, options ...string) ([]byte, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return nil, asset.ErrNeedsFFmpeg
	}
	command := exec.CommandContext(ctx, program, slices.Concat([]string{"-nostdin", "-v", "error"}, options, []string{"pipe:1"})...)
	hideConsole(command)
	if command.Stdin, err = input.Open(); err != nil {
		return nil, err
	}
	var output bytes.Buffer
	var complaint firstBytes
	command.Stdout, command.Stderr = &output, &complaint
	err = command.Run()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("ffmpeg could not convert it: %s", complaint.reason(err))
	}
	return output.Bytes(), nil
}

// firstBytes is a writer that keeps the start of what it is given.
type firstBytes []byte

func (f *firstBytes) Write(p []byte) (int, error) {
	*f = append(*f, p[:min(len(p), maxComplaint-len(*f))]...)
	return len(p), nil
}

// reason is the last line, which sums up, without the input's name.
func (f firstBytes) reason(otherwise error) string {
	text := strings.TrimSpace(string(f))
	if text == "" {
		return otherwise.Error()
	}
	return strings.TrimPrefix(text[strings.LastIndexByte(text, '\n')+1:], "cache:pipe:0: ")
}

// orFFmpeg gives ffmpeg a try at a file that a decoder cannot follow, unless it is cut short or too long.
func orFFmpeg(file *archive.Data, f *sound.File) decodeFunc {
	const longestBlock = 8192
	return func(ctx context.Context) (*audio.Clip, error) {
		clip, err := f.Decode(ctx)
		if !errors.Is(err, sound.ErrUndecodable) {
			return clip, err
		}
		clip, err = ffmpegDecode(ctx, file)
		// Of a very short file, ffmpeg keeps the filling of the last block.
		if err == nil && f.Frames > 0 && clip.Frames() > f.Frames && clip.Frames() < f.Frames+longestBlock {
			clip.Samples = clip.Samples[:f.Frames*clip.Channels]
		}
		return clip, err
	}
}

func throughFFmpeg(file *archive.Data) decodeFunc {
	return func(ctx context.Context) (*audio.Clip, error) { return ffmpegDecode(ctx, file) }
}
