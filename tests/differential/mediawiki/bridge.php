<?php
// Reads {"now", "pages", "cases"} from standard input, where pages and cases are lists of {"title", "text"}.
// Prints a JSON list: what each case expands to on a wiki that has those pages, or null where MediaWiki throws.

use MediaWiki\MediaWikiServices;
use MediaWiki\Revision\MutableRevisionRecord;
use MediaWiki\Revision\SlotRecord;

require_once getenv( 'MW_INSTALL_PATH' ) . '/maintenance/Maintenance.php';

class ExpandCases extends Maintenance {
	/** @var array<string,string> */
	private array $texts = [];

	public function execute() {
		$request = json_decode( stream_get_contents( STDIN ), true, 8, JSON_THROW_ON_ERROR );
		MWTimestamp::setFakeTime( $request['now'] );
		foreach ( $request['pages'] as $page ) {
			$this->texts[Title::newFromTextThrow( $page['title'] )->getPrefixedText()] = $page['text'];
		}
		$parser = $this->newParser();
		$outputs = [];
		foreach ( $request['cases'] as $case ) {
			try {
				$outputs[] = $this->expand( $parser, Title::newFromTextThrow( $case['title'] ), $case['text'] );
			} catch ( Throwable $crash ) {
				$outputs[] = null;
				$parser = $this->newParser();
			}
		}
		echo json_encode( $outputs, JSON_INVALID_UTF8_SUBSTITUTE | JSON_THROW_ON_ERROR );
	}

	private function newParser(): Parser {
		$parser = MediaWikiServices::getInstance()->getParserFactory()->create();
		// The pages are in memory, where the real #ifexist does not look.
		$parser->setFunctionHook( 'ifexist', function ( $parser, $frame, $arguments ) {
			$title = Title::newFromText( trim( $frame->expand( $arguments[0] ) ) );
			$arm = $title && isset( $this->texts[$title->getPrefixedText()] ) ? 1 : 2;
			return trim( $frame->expand( $arguments[$arm] ?? '' ) );
		}, Parser::SFH_OBJECT_ARGS );
		return $parser;
	}

	private function expand( Parser $parser, Title $title, string $text ): string {
		$options = ParserOptions::newFromAnon();
		$options->setRemoveComments( true );
		$options->setCurrentRevisionRecordCallback( fn ( $link ) => $this->revision( Title::newFromLinkTarget( $link ) ) );
		// Preprocessing stops at a footnote, but readers see its body expanded.
		return preg_replace_callback(
			'#(?<=<ref>).*?(?=</ref>)#s',
			static fn ( $body ) => $parser->preprocess( $body[0], $title, $options ),
			$parser->preprocess( $text, $title, $options )
		);
	}

	private function revision( Title $title ) {
		if ( !isset( $this->texts[$title->getPrefixedText()] ) ) {
			return false;
		}
		$revision = new MutableRevisionRecord( $title );
		$revision->setContent( SlotRecord::MAIN, new WikitextContent( $this->texts[$title->getPrefixedText()] ) );
		return $revision;
	}
}

$maintClass = ExpandCases::class;
require_once RUN_MAINTENANCE_IF_MAIN;
